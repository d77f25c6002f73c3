packages:
  - packages/*
  - bench
  - docs
  - examples
