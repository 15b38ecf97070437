"""The sstflow command: arguments and printing only."""
