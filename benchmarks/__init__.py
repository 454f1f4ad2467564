"""Speed and memory, measured on whole processes. See docs/development/performance.md."""
