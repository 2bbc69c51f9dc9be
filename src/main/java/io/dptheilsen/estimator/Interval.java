package io.dptheilsen.estimator;

/** A confidence interval for a slope, ends included. */
public record Interval(double lower, double upper) {}
