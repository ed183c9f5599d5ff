"""Private code shared by ttrawl, hisea and prodfit. Nothing here is a public interface."""

__version__ = "1.2.0"
