"""The duk-pool command. Its modules are private: the command line is the interface."""

__version__ = "1.1.0"
