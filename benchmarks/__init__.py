"""Speed and memory, measured on whole processes. `python -m benchmarks` runs it all; see docs/performance.md."""
