/**
 * The SQL functions, on Spark's public API. {@link io.dptheilsen.spark.DpTheilSenAggregator} and
 * the name of {@link io.dptheilsen.spark.DpTheilSenExtensions} are public; the rest is internal.
 */
package io.dptheilsen.spark;
