package io.dptheilsen.spark;

final class BuiltFor {
  static final String SCALA = "2.13";

  private BuiltFor() {}
}
