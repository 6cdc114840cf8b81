"""What the columns, units and rows mean."""
