"""What the buttons do. An action knows a live host, but not whether it is Excel or Calc."""
