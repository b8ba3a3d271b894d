"""The plots, reports and notes of a site response and of a tunnel lining."""
