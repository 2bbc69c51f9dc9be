/**
 * Differentially private Theil-Sen regression for Apache Spark. Start at {@link
 * io.dptheilsen.DpTheilSen}.
 */
package io.dptheilsen;
