/** The folders of a job's shards, checked and read back for a merge. Internal. */
package episweep.batch.shard;
