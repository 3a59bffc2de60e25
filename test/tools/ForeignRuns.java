import java.nio.ByteBuffer;
import java.util.*;
import java.util.stream.*;
import java.util.zip.CRC32;

/** Prints runs on java.util.Random, as foreign_runs.py does. Usage: ForeignRuns.java SEED CALLS. */
class ForeignRuns {
    static final int[] BOUNDS = {-1, 0, 1, 2, 6, 1 << 30, (1 << 30) + 1, Integer.MAX_VALUE};

    static String call(String name, String arguments, Object... values) {
        CRC32 crc = new CRC32();
        for (Object value : values) {
            crc.update(value instanceof Double real ? ByteBuffer.allocate(8).putDouble(real).array() : (value + ",").getBytes());
        }
        return "{" + name + ",[" + arguments + "]," + crc.getValue() + "}";
    }

    static String anyCall(Random rng, Random plan) {
        int bound = BOUNDS[plan.nextInt(BOUNDS.length)];
        switch (plan.nextInt(10)) {
            case 0: return call("next_int", "", rng.nextInt());
            case 1: return call("next_long", "", rng.nextLong());
            case 2: return call("next_double", "", rng.nextDouble());
            case 3: return call("next_float", "", (double) rng.nextFloat());
            case 4: return call("next_boolean", "", rng.nextBoolean());
            case 5:
                List<Integer> items = IntStream.rangeClosed(1, plan.nextInt(40)).boxed().collect(Collectors.toList());
                Collections.shuffle(items, rng);
                return call("shuffle", "{seq,1," + items.size() + "}", items.toArray());
            case 6:
                try {
                    return call("next_int", "" + bound, rng.nextInt(bound));
                } catch (IllegalArgumentException refused) {
                    return "{next_int,[" + bound + "],refused}";
                }
            case 7:
                return call("next_gaussian", "{times,1001}", DoubleStream.generate(rng::nextGaussian).limit(1001).boxed().toArray());
            default: return call("next_gaussian", "", rng.nextGaussian());
        }
    }

    public static void main(String[] arguments) {
        Random plan = new Random(Long.parseLong(arguments[0]));
        System.out.println("%% Recorded from Java " + System.getProperty("java.version") + " by ForeignRuns.java.");
        for (long seed : new long[] {0, -1, Long.MIN_VALUE, Long.MAX_VALUE, plan.nextLong()}) {
            Random rng = new Random(seed);
            Stream<String> calls = Stream.generate(() -> anyCall(rng, plan)).limit(Long.parseLong(arguments[1]));
            System.out.println("{rand_nif_java,new," + seed + ",[" + calls.collect(Collectors.joining(",")) + "]}.");
        }
    }
}
