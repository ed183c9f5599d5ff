"""What the reports of `prodfit dynamic` and `prodfit assess` share."""
