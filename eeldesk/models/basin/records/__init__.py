"""The plain records that the tasks fill and the outputs read."""
