"""The engineering: arrays in and arrays out. Indices count from 0 here."""
