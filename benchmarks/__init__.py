"""Measurements that run outside CI: `make bench` and `make soak`."""
