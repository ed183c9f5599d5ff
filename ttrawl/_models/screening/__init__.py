"""Quick tests of what a table leaves unsaid: groups that differ, unequal effort, a mesh not fished."""
