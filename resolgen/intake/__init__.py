"""The ways in. Each reads one kind of file into proposed changes to case files, and none knows another."""
