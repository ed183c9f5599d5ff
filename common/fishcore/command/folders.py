"""Folder names as Windows shells hand them over."""

import glob
import os
from collections.abc import Sequence

from fishcore.errors import InputError


def as_meant(folder: str) -> str:
    """PowerShell completes a name as '.\\old runs\\', which reaches a program as .\\old runs" instead."""
    if os.path.isdir(folder):
        return folder
    name, quote, rest = folder.partition('"')
    if quote and rest.startswith(" ") and (os.name == "nt" or os.path.isdir(name)):
        raise InputError(f"{folder}: the shell joined this folder to what follows; drop its last backslash")
    return folder.removesuffix('"')


def expanded(patterns: Sequence[str]) -> tuple[str, ...]:
    """The folders that each name or wildcard stands for. cmd.exe and PowerShell leave wildcards to us."""
    folders = []
    for pattern in map(as_meant, patterns):
        found = (
            [] if os.path.isdir(pattern) else sorted(glob.glob(os.path.expanduser(pattern), recursive=True))
        )
        folders += [each for each in found if os.path.isdir(each)] or [pattern]
    return tuple(folders)
