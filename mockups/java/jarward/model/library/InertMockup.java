package jarward.model.library;

import jarward.mockup.Mockup;
import jarward.mockup.Mockup.Rest;

/**
 * Classes whose results hold no input, and that pass none on to anything that could be read
 * back.
 */
@Mockup(
        value = {
            "java.lang.{Math,StrictMath,Number,Process,ProcessHandle,ThreadGroup,Package,Module,StackTraceElement}",
            "java.lang.{SecurityManager,Thread$State,reflect.Modifier,reflect.Parameter,reflect.ParameterizedType}",
            "java.lang.reflect.AnnotatedElement",
            "java.lang.{invoke.MethodType,invoke.SerializedLambda,ref.ReferenceQueue,ref.Cleaner}",
            "java.lang.management.{ManagementFactory,RuntimeMXBean,OperatingSystemMXBean,ThreadMXBean,ThreadInfo}",
            "java.lang.management.{MemoryMXBean,MemoryPoolMXBean,MemoryUsage,GarbageCollectorMXBean}",
            "java.math.{MathContext,RoundingMode}",
            "java.util.{Random,SplittableRandom,BitSet,Base64,Calendar,GregorianCalendar,TimeZone,TimerTask}",
            "java.util.{OptionalInt,OptionalLong,OptionalDouble}",
            "java.util.concurrent.{TimeUnit,ThreadLocalRandom,CountDownLatch,CyclicBarrier,Semaphore,Phaser}",
            "java.util.concurrent.atomic.{AtomicBoolean,AtomicInteger,AtomicLong,AtomicIntegerArray,AtomicLongArray}",
            "java.util.concurrent.atomic.{LongAdder,DoubleAdder,AtomicIntegerFieldUpdater,AtomicLongFieldUpdater}",
            "java.util.concurrent.locks.{Lock,ReadWriteLock,Condition,ReentrantLock,StampedLock,LockSupport}",
            "java.util.concurrent.locks.ReentrantReadWriteLock{,$ReadLock,$WriteLock}",
            "java.util.zip.{Checksum,CRC32,Adler32}",
            "java.time.{Clock,DayOfWeek,Month,temporal.ChronoUnit,temporal.ChronoField,temporal.WeekFields}",
            "java.time.temporal.{Temporal,TemporalAccessor,TemporalAdjusters}",
            "java.text.{Collator,ParsePosition,FieldPosition,DecimalFormatSymbols,DateFormatSymbols}",
            "java.io.{RandomAccessFile,FileDescriptor}",
            "java.nio.{ByteOrder,charset.CoderResult}",
            "java.nio.channels.{FileChannel,FileLock,Selector,SelectionKey}",
            "java.nio.file.attribute.{BasicFileAttributes,FileTime,PosixFilePermissions}",
            "java.security.{SecureRandom,MessageDigest,Signature,Security,Provider,KeyStore,KeyFactory}",
            "java.security.{KeyPair,KeyPairGenerator}",
            "javax.crypto.{Mac,KeyGenerator,SecretKeyFactory}",
            "javax.crypto.spec.{SecretKeySpec,IvParameterSpec,GCMParameterSpec,PBEKeySpec}",
            "javax.net.ssl.{SSLContext,SSLParameters,KeyManagerFactory,TrustManagerFactory,SSLEngineResult}",
            "org.osgi.framework.Bundle"
        },
        rest = Rest.INERT)
public class InertMockup {}
