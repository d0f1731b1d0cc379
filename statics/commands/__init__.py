"""The commands: a folder of handlers for each subject, on top of `shared` and `framework`."""
