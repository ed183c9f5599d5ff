"""What makes the three commands one suite: options, messages, results, `example` and `verify`."""
