"""The original program, byte for byte. Start with program.py, or appendix2.py for `hisea analysis`.

reading/ takes in the files, computing/ holds the method, and listing/ words the output.
speed/ makes many runs quick, and changes no result.
"""
