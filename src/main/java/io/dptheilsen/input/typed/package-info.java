/**
 * Reads formats whose values have types: Stata, SAS, SPSS, workbooks, Parquet and Spark's own
 * sources. Each hands on values as they are stored, and refuses what it would read wrongly.
 *
 * <p>Three readers are our own. To stream one sheet's values, Apache POI would add many megabytes,
 * and libraries that clash with Spark's. We know of no well-kept Java reader of SPSS that covers
 * .zsav and declared missing values. Parquet's library decodes all pages but plain numbers, which
 * it reads one at a time, and byte-split integers, which Spark 3.5's version lacks.
 */
package io.dptheilsen.input.typed;
