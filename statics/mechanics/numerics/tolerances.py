"""When a difference is too small to count. Each is a share of the largest value, or of a length."""

# Arithmetic keeps 16 figures. A sum of some hundreds of terms may lose three of them,
ROUND_OFF = 1e-13
# and what is worked out from such sums, as a curve is from end forces, one more.
DERIVED = 1e-12
# A step aside, to get onto one side of a point: clear of round-off, and well within SAME.
HAIR = 1e-10
# Two places or values that were reached by different routes are the same if they are this near.
SAME = 1e-9
# Values that were typed, or copied from a table of six figures, are the same if they are this near.
AS_PRINTED = 1e-6
# A distance that was typed to five figures may pass the end of its member by this much.
TYPED_LENGTH = 1e-5
