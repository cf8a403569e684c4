package org.onlydense.io.format;

/** Some ranges of the tuples of an array that can be stepped over, one after the other. */
final class RangeValues implements Values {
  private final Values whole;
  private final int[] ranges;
  private final int width;
  private int next;
  private int position;
  private int end;

  RangeValues(Values whole, int[] ranges, int width) {
    this.whole = whole;
    this.ranges = ranges;
    this.width = width;
  }

  @Override
  public void read(Object target, int offset, int count) {
    for (int done = 0; done < count; ) {
      if (position == end) {
        position = ranges[next++] * width;
        whole.skip(position - end);
        end = ranges[next++] * width;
      }
      int part = Math.min(count - done, end - position);
      whole.read(target, offset + done, part);
      position += part;
      done += part;
    }
  }

  @Override
  public void close() {
    whole.close();
  }
}
