package jarward.model.io;

import jarward.mockup.Flow;
import jarward.mockup.Mockup;
import jarward.mockup.Slots;
import jarward.mockup.Text;

import java.io.Flushable;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.ByteBuffer;

/** A channel over a stream, and a stream over a channel. */
@Mockup("java.nio.channels.{Channels,ReadableByteChannel,WritableByteChannel}")
public class ChannelsMockup {
    private final Flushable out;

    private ChannelsMockup(Object out) {
        this.out = Flow.as(out);
    }

    public static Object newChannel(OutputStream output) {
        return new ChannelsMockup(output);
    }

    public static Object newChannel(InputStream input) throws IOException {
        Object channel = new ChannelsMockup(new OutputMockup());
        Slots.mix(channel, Streams.drain(input));
        return channel;
    }

    public static Object newInputStream(Object channel) {
        return Streams.holding(Text.rearranged(channel));
    }

    public static Object newReader(Object channel, Object charset) {
        return newInputStream(channel);
    }

    public static Object newOutputStream(Object channel) {
        return new OutputWrapperMockup(Flow.<ChannelsMockup>as(channel).out);
    }

    public static Object newWriter(Object channel, Object charset) {
        return newOutputStream(channel);
    }

    public int read(ByteBuffer buffer) {
        buffer.put((byte) Text.unit(this));
        return Flow.number();
    }

    public int write(ByteBuffer buffer) {
        Streams.send(out, Text.rearranged(buffer));
        return Flow.number();
    }
}
