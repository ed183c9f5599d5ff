"""What the Fortran run-time library did: input, FORMAT output and arithmetic."""
