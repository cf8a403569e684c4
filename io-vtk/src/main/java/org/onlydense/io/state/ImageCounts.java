package org.onlydense.io.state;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;
import org.onlydense.io.PeriodicBox;

/**
 * How often each particle has crossed the faces of a periodic box by each frame: its image, in the
 * words of molecular dynamics. Only the crossings are kept, with a full count now and then so that
 * a late frame need not replay them all. Frames are added in order, and then read from any thread.
 */
public final class ImageCounts {
  public static final ImageCounts NONE = new ImageCounts(0, 0);

  private final int start;
  private final int[] counts;
  private final List<PeriodicBox> boxes = new ArrayList<>();

  /** For each frame after the first, pairs of a place in the displacement and a change of count. */
  private final List<int[]> changes = new ArrayList<>();

  private final TreeMap<Integer, int[]> totals = new TreeMap<>();
  private long sinceTotal;

  public ImageCounts(int start, int particles) {
    this.start = start;
    counts = new int[3 * particles];
  }

  /** Adds the next frame, with the periods to add at each place in the displacement from now on. */
  public void add(PeriodicBox box, IntUnaryOperator change) {
    IntStream.Builder pairs = IntStream.builder();
    int[] flipped = boxes.isEmpty() ? counts : flipped(counts, boxes.get(boxes.size() - 1), box);
    for (int i = 0; i < counts.length; i++) {
      int more = change.applyAsInt(i) + flipped[i] - counts[i];
      if (more != 0) {
        counts[i] += more;
        pairs.add(i).add(more);
      }
    }
    int[] added = pairs.build().toArray();
    sinceTotal += added.length;
    if (sinceTotal > counts.length) {
      totals.put(changes.size(), counts.clone());
      sinceTotal = 0;
    }
    boxes.add(box);
    changes.add(sinceTotal == 0 && added.length > 0 ? new int[0] : added);
  }

  /**
   * Returns the same images in the edges of a later box. A box that is sheared by over half its
   * length flips: an edge is replaced by one that leans the other way, to another point of the
   * lattice.
   */
  public static int[] flipped(int[] images, PeriodicBox from, PeriodicBox to) {
    int[] result = images;
    for (int axis = 1; axis < 3; axis++) {
      for (int other = 0; other < axis; other++) {
        int flips =
            (int)
                Math.rint(
                    to.span(other, from.edge(axis, 0), from.edge(axis, 1), from.edge(axis, 2)));
        if (flips != 0) {
          result = result.clone();
          for (int i = 0; i < images.length; i += 3) {
            result[i + other] += flips * images[i + axis];
          }
        }
      }
    }
    return result;
  }

  public boolean hasCrossings() {
    return sinceTotal > 0 || !totals.isEmpty();
  }

  /** Adds to a frame's displacement the periods that its particles have lost by crossing. */
  void unwrap(int frame, float[] displacement) {
    int last = Math.min(frame - start, changes.size()) - 1;
    if (last < 0) {
      return;
    }
    Map.Entry<Integer, int[]> total = totals.floorEntry(last);
    int[] images = total == null ? new int[counts.length] : total.getValue().clone();
    for (int[] pairs : changes.subList(total == null ? 0 : total.getKey() + 1, last + 1)) {
      for (int k = 0; k < pairs.length; k += 2) {
        images[pairs[k]] += pairs[k + 1];
      }
    }
    PeriodicBox box = boxes.get(last);
    for (int i = 0; i < images.length; i++) {
      int axis = i % 3;
      for (int c = 0; c <= axis && images[i] != 0; c++) {
        displacement[i - axis + c] =
            (float) (displacement[i - axis + c] + images[i] * box.edge(axis, c));
      }
    }
  }
}
