/**
 * The Spring Batch step that fills tables: {@link RangeReader} → {@link BlockProcessor} → {@link BlockWriter}. An item
 * is a block of consecutive runs, since Spring's bookkeeping for one item costs more than most runs do.
 *
 * <p>Three things are done here that Spring Batch also offers, for these reasons:
 *
 * <ul>
 *   <li>The reader starts blocks ahead of the current chunk. A multi-threaded {@code ChunkOrientedStep} and an {@code
 *       AsyncItemProcessor} work only within a chunk, so their threads stand idle while it is written. Local chunking
 *       does overlap the two, but can lose chunks.
 *   <li>The checkpoint is stored beside the rows, and not in the step's {@code ExecutionContext}. It then outlives a
 *       change of Spring's tables, and a restart can cut other blocks for another number of threads.
 *   <li>A run is cancelled by failing the step. {@code JobOperator.stop} can leave an execution {@code UNKNOWN}.
 * </ul>
 *
 * <p>Internal.
 */
package episweep.batch.step;
