# For `build`: a script or callback that takes longer than the board's watchdog_ms ends in a RangeError.
# The engine then counts its instructions, and looks at the clock after every 1,024.

DUK_USE_INTERRUPT_COUNTER: true
DUK_USE_EXEC_TIMEOUT_CHECK:
  verbatim: |
    #define DUK_POOL_WATCHDOG
    int duk__pool_is_overdue(void);
    #define DUK_USE_EXEC_TIMEOUT_CHECK(udata) duk__pool_is_overdue()
