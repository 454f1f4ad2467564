"""The one way to match, build, list and make a change to a case file's text. Nothing here touches the disk."""
