"""What every result is made of: checks, the periods of β, and rows."""
