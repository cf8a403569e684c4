package org.onlydense.io.format.xdmf;

import java.util.Arrays;
import java.util.function.IntUnaryOperator;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.onlydense.io.DataArray;
import org.onlydense.io.format.LazyArray;
import org.onlydense.io.format.Numbers;
import org.onlydense.io.storage.Storage;

/**
 * Whether an item lists point after point, or component after component. Both have the same length,
 * so only the dimensions can show a mistake.
 */
final class ValueOrder {
  private ValueOrder() {}

  static boolean isByColumn(XdmfElement item) {
    String major = item.kind("major", "row");
    if (!major.equals("row") && !major.equals("column")) {
      throw item.error(
          "has the Major " + Numbers.quote(major) + ", which is neither Row nor Column");
    }
    return major.equals("column");
  }

  /**
   * Returns an item's values point after point.
   *
   * @param stated the item's Dimensions
   * @param stored those of its data set or its slab, which count for more
   * @param values in the order of the file
   */
  static LazyArray byPoint(XdmfElement item, long[] stated, long[] stored, LazyArray values) {
    int width = values.components();
    long[] own = squeezed(stored);
    long[] shape = own.length > 1 ? own : squeezed(stated);
    long[] columns = {width, values.tuples()};
    if (values.tuples() < 2 || (width == 1 && shape.length < 2)) {
      return values;
    }
    if (isByColumn(item)) {
      // Writers state the dimensions in either order, but a data set's own are the slowest first.
      if (Arrays.equals(shape, columns)
          || (own.length < 2 && shape.length == 2 && shape[1] == width)) {
        return transposed(values);
      }
      throw item.error(
          "has Major=\"Column\", which is read only for a row for each component, and its data has the dimensions "
              + Arrays.toString(shape));
    }
    if (shape.length < 2 || endsIn(shape, width)) {
      return values;
    }
    String disagreement =
        Arrays.equals(shape, squeezed(stated))
            ? ""
            : "states the dimensions %s, and its data has %s. It "
                .formatted(Arrays.toString(stated), Arrays.toString(stored));
    throw item.error(
        disagreement
            + (Arrays.equals(shape, columns)
                ? "has a row for each component, and XDMF needs one for each point; if it lists all x first, add Major=\"Column\""
                : "has the dimensions %s, which are no rows of %d values for %d points"
                    .formatted(Arrays.toString(shape), width, values.tuples())));
  }

  /** Returns the dimensions above 1, which alone decide the order. */
  static long[] squeezed(long[] shape) {
    return Arrays.stream(shape).filter(n -> n != 1).toArray();
  }

  private static boolean endsIn(long[] shape, int width) {
    long row = 1;
    for (int a = shape.length - 1; a >= 0 && row < width; a--) {
      row *= shape[a];
    }
    return row == width;
  }

  private static LazyArray transposed(LazyArray values) {
    int width = values.components();
    return rearranged(values, i -> i % width * values.tuples() + i / width);
  }

  /** XDMF's Tensor6 is xx xy xz yy yz zz, and VTK's order is xx yy zz xy yz xz. */
  static LazyArray ofSymmetricTensor(LazyArray values) {
    int[] from = {0, 3, 5, 1, 4, 2};
    return rearranged(values, i -> i - i % from.length + from[i % from.length]);
  }

  private static LazyArray rearranged(LazyArray values, IntUnaryOperator from) {
    Supplier<DataArray> loader =
        () -> {
          DataArray result =
              DataArray.zeros("", values.type(), values.components(), values.tuples());
          Storage.gather(
              values.load().storage(),
              1,
              IntStream.range(0, result.length()).map(from).toArray(),
              result.storage());
          return result;
        };
    return LazyArray.of("", values.type(), values.components(), values.tuples(), loader);
  }
}
