"""What has just been said on a channel, and by whom."""
