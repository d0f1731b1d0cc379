"""The modelling commands, which fill the textbook's matrices, and ANALYSE."""
