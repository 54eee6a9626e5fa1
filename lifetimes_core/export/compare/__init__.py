"""The report, the script, the JSON and the saved choices of the Compare page."""
