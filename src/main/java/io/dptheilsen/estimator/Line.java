package io.dptheilsen.estimator;

/** A fitted line, with its value at the x that was asked for. */
public record Line(double slope, double intercept, double prediction) {}
