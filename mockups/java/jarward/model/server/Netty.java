package jarward.model.server;

import jarward.mockup.Flow;
import jarward.mockup.Mockup;
import jarward.mockup.Mockup.Rest;
import jarward.mockup.Named;
import jarward.mockup.Slots;
import jarward.mockup.Text;
import jarward.model.Events;
import jarward.model.framework.Http;

/** Netty's HTTP codec. */
public final class Netty {
    private Netty() {}

    @Mockup(
            value = "io.netty.handler.codec.http.{DefaultFullHttpResponse,DefaultHttpContent,DefaultLastHttpContent}",
            rest = Rest.PURE)
    public static class Response {
        Object body;

        public Response(Object content) {
            body = content;
        }

        public Response(Object version, Object status) {
            body = Flow.unknown("io.netty.buffer.ByteBuf", null);
        }

        public Response(Object version, Object status, Object content) {
            body = content;
        }

        public Response(Object version, Object status, Object content, boolean validates) {
            body = content;
        }

        public Object content() {
            return body;
        }
    }

    @Mockup(value = "io.netty.handler.codec.http.HttpHeaders", rest = Rest.PURE)
    public static class Headers {
        @Named({"set", "add"})
        public Object set(Object name, Object value) {
            Events.header(name, value);
            Slots.mix(this, value);
            return this;
        }
    }

    /** A channel may speak any protocol, so that a message from elsewhere is only guessed to be a response. */
    @Mockup("io.netty.channel.{ChannelHandlerContext,Channel}")
    public static class Channel {
        @Named({"write", "writeAndFlush"})
        public Object write(Object message) {
            Http.respond(Flow.<Response>guessed(message).body);
            return Flow.unknown("java.lang.Object", null);
        }
    }

    @Mockup(value = "io.netty.handler.codec.http.QueryStringDecoder", rest = Rest.PURE)
    public static class Decoder {
        @Named({"path", "parameters"})
        public Object path() {
            return Flow.unknown("java.lang.Object", Text.decoded(this));
        }
    }
}
