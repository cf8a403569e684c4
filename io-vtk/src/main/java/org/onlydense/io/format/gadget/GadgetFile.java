package org.onlydense.io.format.gadget;

import java.nio.file.Path;
import java.util.List;
import org.onlydense.io.DataArray;
import org.onlydense.io.format.Block;
import org.onlydense.io.format.BlockBuilder;
import org.onlydense.io.format.LazyArray;
import org.onlydense.io.format.Note;
import org.onlydense.io.format.Times;

/**
 * One file of a snapshot.
 *
 * @param files the number of files in the snapshot
 * @param total the number of particles in all of them
 * @param blocks one for each type of particle
 */
public record GadgetFile(int files, long total, List<Block> blocks) {
  /** Starts the block of one type of particle, with the mass from the header if that has one. */
  public static BlockBuilder block(
      Path file, double time, double redshift, int type, int count, double mass) {
    var block = new BlockBuilder(file);
    block.time(Times.stated(time));
    block.add(
        BlockBuilder.Association.POINT,
        filled(DataArray.of("PartType", 1, new int[] {type}), count));
    if (mass > 0) {
      block.add(
          BlockBuilder.Association.POINT,
          filled(DataArray.of("Masses", 1, new double[] {mass}), count));
    }
    if (redshift > 0) {
      block.add(
          Note.of(
              "the snapshots are cosmological, and their comoving values are read as they are"));
    }
    return block;
  }

  private static LazyArray filled(DataArray one, int count) {
    return LazyArray.of(one.name(), one.type(), 1, count, () -> one.select(new int[count]));
  }
}
