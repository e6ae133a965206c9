"""Words that one grammar has and another lacks, where there are too many words to go through them by length."""
