package org.onlydense.io.format.xdmf;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Arrays;
import java.util.BitSet;
import java.util.HashSet;
import java.util.Random;
import java.util.Set;
import org.junit.jupiter.api.Test;

class HyperslabTest {
  @Test
  void slabsCoverAnArrayJustWhenEveryValueIsMarked() {
    var random = new Random(1);
    for (int trial = 0; trial < 300; trial++) {
      int rank = 1 + trial % 3;
      long[] shape = random.longs(rank, 1, rank == 3 ? 4 : 9).toArray();
      long size = Arrays.stream(shape).reduce(1, (a, b) -> a * b);
      Set<Hyperslab> slabs = new HashSet<>();
      var marked = new BitSet();
      while (marked.cardinality() < size) {
        long[] picks = new long[3 * rank];
        for (int a = 0; a < rank; a++) {
          picks[a] = random.nextLong(shape[a]);
          picks[rank + a] = 1 + random.nextInt(4);
          picks[2 * rank + a] =
              1 + random.nextLong((shape[a] - 1 - picks[a]) / picks[rank + a] + 1);
        }
        Hyperslab slab = Hyperslab.of(picks);
        slabs.add(slab);
        for (long i = 0; i < slab.size(); i++) {
          marked.set((int) slab.place(shape, i));
        }
        assertThat(Hyperslab.cover(slabs, shape)).isEqualTo(marked.cardinality() == size);
      }
    }
  }
}
