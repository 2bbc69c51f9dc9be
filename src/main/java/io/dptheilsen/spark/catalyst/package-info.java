/**
 * Internal. The only code that touches Spark's internals: it checks arguments during analysis, and
 * makes one analysed query one draw.
 */
package io.dptheilsen.spark.catalyst;
