"""The classical methods, with their working: force, displacement, unit load, joints and sections."""
