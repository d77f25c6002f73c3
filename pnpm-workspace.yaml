packages:
  - packages/*
  - bench
  - docs
  - examples
  - .ci
