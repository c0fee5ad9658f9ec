"""What every layer shares: verdicts, views, formatting, background threads and random numbers."""
