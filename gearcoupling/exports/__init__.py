"""`export`: decks for other solvers, solids for CAD, and data for a model of the drive train."""
