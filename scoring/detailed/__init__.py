"""The detailed evaluation: column capacities, hinges, pushover and the seismic index Is.

Nothing is imported here: the survey's validator needs `section`, and the rest needs the survey.
"""
