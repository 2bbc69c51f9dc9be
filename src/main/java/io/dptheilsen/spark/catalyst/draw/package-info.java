/**
 * Internal. The calls, and what makes one query one result. The guarantee rests on it.
 *
 * <ol>
 *   <li>{@code CallBuilder} checks a call's parameters.
 *   <li>After analysis, {@code OneDrawRule} ties a GROUP BY's private calls to one {@code
 *       OneResult}, and derived plans inherit the tie. A cached view holds one result for each
 *       {@code Definition} in it.
 *   <li>Before the optimiser can push a filter under the GROUP BY, {@code KeepRule} replaces it by
 *       a scan of {@code KeptRows}. The size that joins are planned by follows from the number of
 *       groups and the columns' types alone.
 *   <li>The first job, which explain does not start, computes them all: {@code CollectRows} gathers
 *       each group, and {@code KeyedDraws} draws from it. The driver notes a checksum of each
 *       partition, which every read checks first.
 * </ol>
 *
 * <p>{@code StatementSequenceTest} checks random sequences of statements against a model of this.
 */
package io.dptheilsen.spark.catalyst.draw;
