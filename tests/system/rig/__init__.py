"""Starts the program and its real counterparts, on loopback, and reads what they leave."""
