"""Publishers' own files of counties' poverty and rurality."""
