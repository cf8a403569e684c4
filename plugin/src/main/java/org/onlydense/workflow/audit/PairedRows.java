package org.onlydense.workflow.audit;

import java.util.Arrays;
import java.util.BitSet;
import org.jspecify.annotations.Nullable;
import org.onlydense.io.DataArray;
import org.onlydense.io.ParticleRun;
import org.onlydense.io.ParticleState;
import org.onlydense.workflow.model.Particles;

/** The rows of a frame in the files, each with its particle in the model. */
final class PairedRows {
  /**
   * How far a component in a row is from the model's: NaN if only the model has a finite number.
   */
  interface Miss {
    double of(int row, int place, int component);
  }

  /**
   * What an array's values show.
   *
   * @param largest the largest finite miss among the particles that the model has in this frame
   * @param row the first of them that misses by more than is allowed, or -1
   * @param unlikeRow the first of them at which only one side is finite, or -1
   * @param hiddenOff whether a number of a masked particle misses by more than is allowed
   */
  record Result(double largest, int row, int unlikeRow, boolean hiddenOff) {
    boolean isHeld() {
      return row < 0 && !hiddenOff;
    }
  }

  private final long[] keys;
  private final long @Nullable [] ownIds;
  private final boolean byId;

  /** For each row its place in the model, or -1. */
  private final int[] places;

  private final BitSet absent;

  PairedRows(ParticleRun files, int frame, Particles model, BitSet absent) {
    this.absent = absent;
    keys = files.keys(frame);
    ownIds = files.ids();
    long[] ids = model.ids();
    byId = ids != null && ownIds != null;
    places = new int[keys.length];
    var taken = new BitSet();
    for (int row = 0; row < keys.length; row++) {
      long place = ids != null && byId ? find(ids, row) : ownIds == null ? keys[row] : row;
      boolean known = place >= 0 && place < model.body().size() && !taken.get((int) place);
      places[row] = known ? (int) place : -1;
      if (known) {
        taken.set((int) place);
      }
    }
  }

  /** Most solvers keep their particles in the order of the ids. */
  private int find(long[] ids, int row) {
    return row < ids.length && ids[row] == keys[row] ? row : Arrays.binarySearch(ids, keys[row]);
  }

  int size() {
    return places.length;
  }

  /** Returns a row's place in the model, or -1 if it has none. */
  int place(int row) {
    return places[row];
  }

  /** Returns a row's place in a {@link ParticleState} of the files. */
  int slot(int row) {
    return ownIds == null ? (int) keys[row] : find(ownIds, row);
  }

  String describe(int row) {
    return byId && keys[row] >>> 32 == 0 ? "id " + keys[row] : "row " + row;
  }

  static double miss(double theirs, double ours) {
    if (theirs == ours || (Double.isNaN(theirs) && Double.isNaN(ours))) {
      return 0;
    }
    return Double.isFinite(theirs)
        ? (Double.isFinite(ours) ? Math.abs(theirs - ours) : Double.POSITIVE_INFINITY)
        : Double.NaN;
  }

  /** Compares two arrays of one width, and whole numbers in all their bits. */
  static Miss between(DataArray theirs, DataArray ours) {
    int width = ours.components();
    if (theirs.type().isInteger() && ours.type().isInteger()) {
      return (row, place, c) ->
          theirs.getLong(row * width + c) == ours.getLong(place * width + c) ? 0 : 1;
    }
    return (row, place, c) ->
        miss(theirs.getDouble(row * width + c), ours.getDouble(place * width + c));
  }

  /**
   * Goes through every value, and puts the finite misses into {@code errors} unless that is empty.
   */
  Result compare(int width, double allowed, Miss misses, float[] errors) {
    double largest = 0;
    int first = -1;
    int unlike = -1;
    boolean hiddenOff = false;
    for (int row = 0; row < places.length; row++) {
      int place = places[row];
      for (int c = 0; c < width && place >= 0; c++) {
        double miss = misses.of(row, place, c);
        if (absent.get(place)) {
          hiddenOff |= miss > allowed;
          continue;
        }
        first = first < 0 && !(miss <= allowed) ? row : first;
        if (!Double.isFinite(miss)) {
          unlike = unlike < 0 ? row : unlike;
        } else if (miss > 0) {
          largest = Math.max(largest, miss);
          if (errors.length > 0) {
            errors[place * width + c] = (float) Math.min(miss, Float.MAX_VALUE);
          }
        }
      }
    }
    return new Result(largest, first, unlike, hiddenOff);
  }

  Result compare(int width, double allowed, Miss misses) {
    return compare(width, allowed, misses, new float[0]);
  }
}
