/** Computes a sweep's runs on Apache Spark, for the usual store or for Parquet files. Internal. */
package episweep.spark;
