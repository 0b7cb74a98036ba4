var low = 2, high = 1;
if (low > high) [low, high] = [high, low];
print(low, high);
