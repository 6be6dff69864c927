"""Results back to the course platform: gradebook uploads, feedback zips and a Gradescope autograder."""
