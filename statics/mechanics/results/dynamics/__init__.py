"""The linear response to loads that vary in time, as a sum of modes."""
