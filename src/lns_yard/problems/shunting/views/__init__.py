"""What `report` and `explain` show."""
