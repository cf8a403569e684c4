/**
 * Passes over the frames of a fit: samples of particles, POD, and projections with their errors.
 *
 * <p>Up to 50,000 particles a run is its own sample. Beyond that, 25,000 are drawn evenly for the
 * backtests, which run beside the later stages. Another 40,000 give the vectors in time. They are
 * drawn 70% by their energy in eight fitted frames, so that a local impact is not missed, and
 * weighted to keep sums unbiased. If they miss half of some frame's energy, or leave a frame under
 * an R² of 0.99, they are drawn again where the miss is. The model's scores are always exact. Those
 * of POD and of the network alone are the model's times the ratio of the errors on this sample.
 *
 * <p>Input that reads faster than 250 MB of values a second is read again for each pass, since a
 * copy would push it out of the page cache. Slower input, runs with absent particles and frames
 * over 44 MB are copied once to a scratch file; a run under 320 MB is held in memory. A basis that
 * would take over a quarter of the heap lives in a scratch file too.
 */
package org.onlydense.rom.snapshots;
