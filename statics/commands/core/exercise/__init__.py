"""What the commands on exercises share: running one unseen, and judging an answer."""
