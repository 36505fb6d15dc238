"""The web page's form: its fields, and the way from what is typed in them to a study and back."""
