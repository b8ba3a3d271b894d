"""What people read about a suite: the calculation report, its plots, and the notes that go with exports."""
