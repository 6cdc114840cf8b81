"""What a basin and its models say to each other. `role` declares a habitat; `interface` asks it."""
