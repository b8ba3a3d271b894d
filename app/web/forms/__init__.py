"""Groups of inputs that several pages share. Each returns a value of `app.values`."""
