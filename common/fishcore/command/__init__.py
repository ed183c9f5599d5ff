"""What makes the three commands one suite: options, messages, and the delivery of results."""
