"""Small invented records in each format, laid out as the agencies lay out theirs."""

import io
from dataclasses import dataclass, field
from functools import cache
from pathlib import Path

import numpy as np

from catalog.formats.common.reading import ReadOptions, SourceFile
from catalog.formats.detect import read_file
from catalog.formats.sheets.writing import write_sheet

G = 9.80665
COUNT, DT = 203, 0.01
TIMES = np.arange(COUNT) * DT


def _shaking(seed):
    noise = np.random.default_rng(seed).normal(size=COUNT + 6)
    values = np.convolve(noise, np.hanning(7), "valid") * np.hanning(COUNT + 2)[1:-1]
    return (values - values.mean()) / np.abs(values).max() * (2 + seed / 4)


NORTH, EAST, UP = (_shaking(seed) for seed in (1, 2, 3))  # m/s²


@dataclass(frozen=True)
class Made:
    """A file, and what it holds: each component's role and samples in m/s², good to `precision`."""

    name: str
    content: bytes
    format: str
    components: tuple
    precision: float = 1e-5
    options: dict = field(default_factory=dict)

    def read(self, content=None):
        return read(self.content if content is None else content, self.name, **self.options)


def read(content, name="record.txt", **options):
    return read_file(
        SourceFile(name, content.encode() if isinstance(content, str) else content), ReadOptions(**options)
    )


def block(values, form, per_line):
    cells = [form % value for value in values]
    return "".join("".join(cells[start : start + per_line]) + "\n" for start in range(0, len(cells), per_line))


def table(*columns, separator=" ", form="%.6f"):
    return "".join(separator.join(form % value for value in row) + "\n" for row in zip(*columns, strict=True))


def at2(values=NORTH, label="090", station="Tuan Giao", kind="ACCELERATION TIME SERIES IN UNITS OF G", step=None):
    return (
        f"PEER NGA STRONG MOTION DATABASE RECORD\nInvented Valley, 2/19/2001, {station}, {label}\n{kind}\n"
        f"{step or f'NPTS= {len(values)}, DT=   .0100 SEC'}\n{block(values / G, '%15.7E', 5)}"
    )


def esm(values=NORTH, stream="HNN", **changed):
    facts = {
        "EVENT_NAME": "INVENTED_VALLEY", "EVENT_ID": "XX-2001-0001", "EVENT_DATE_YYYYMMDD": "20010219",
        "EVENT_TIME_HHMMSS": "155134", "EVENT_LATITUDE_DEGREE": "21.3400", "EVENT_LONGITUDE_DEGREE": "102.8500",
        "EVENT_DEPTH_KM": "12.0", "MAGNITUDE_W": "5.1", "MAGNITUDE_L": "5.3", "FOCAL_MECHANISM": "Strike-slip faulting",
        "NETWORK": "XX", "STATION_CODE": "ABC", "STATION_NAME": "Town Hall", "STATION_LATITUDE_DEGREE": "21.39",
        "STATION_LONGITUDE_DEGREE": "103.02", "LOCATION": "", "VS30_M/S": "410", "SITE_CLASSIFICATION_EC8": "B*",
        "EPICENTRAL_DISTANCE_KM": "18.5", "DATE_TIME_FIRST_SAMPLE_YYYYMMDD_HHMMSS": "20010219_155136.250",
        "SAMPLING_INTERVAL_S": "0.010000", "NDATA": len(values), "STREAM": stream, "UNITS": "cm/s^2",
        "PGA_CM/S^2": f"{np.abs(values).max() * 100:.3f}", "LOW_CUT_FREQUENCY_HZ": "0.200",
        "DATA_TYPE": "ACCELERATION", "PROCESSING": "manual", "DATA_LICENSE": "CC-BY 4.0", "USER5": "",
    }  # fmt: skip
    return "".join(f"{key}: {value}\n" for key, value in (facts | changed).items()) + block(values * 100, "%.6f", 1)


def knet(values=NORTH, direction="N-S"):
    counts = np.round(values[:200] * 100 * 8388608 / 2000) + 7000
    return (
        "Origin Time       2001/02/20 00:51:00\nLat.              35.278\nLong.             133.345\n"
        "Depth. (km)       11\nMag.              6.1\nStation Code      XYZ001\nStation Lat.      34.9319\n"
        "Station Long.     133.0568\nStation Height(m) 5\nRecord Time       2001/02/20 00:51:24\n"
        f"Sampling Freq(Hz) 100Hz\nDuration Time(s)  2\nDir.              {direction}\n"
        f"Scale Factor      2000(gal)/8388608\nMax. Acc. (gal)   {np.abs(values).max() * 100:.3f}\n"
        f"Last Correction   2001/02/20 00:00:00\nMemo.             \n{block(counts, '%8d ', 8)}"
    )


def smc(values=NORTH, kind="2 CORRECTED ACCELEROGRAM", azimuth=360, times=None):
    data = values * 100 if times is None else np.column_stack([times, values * 100]).ravel()
    integers = {2: 2001, 3: 50, 4: 15, 5: 51, 6: 36, 8: 111, 13: 90 if azimuth else 0, 16: 2, 17: len(data), 30: 1675}
    reals = {3: 37.0, 4: -121.9, 5: 18, 6: 6.1, 11: 37.7, 12: -122.4, 17: 89} | ({2: 100} if times is None else {})
    return (
        f"{kind}\n*\nABC0A\n     2001  02  19    1551 Invented Valley, CA\nMoment Mag=      6.1 Ms=         Ml=\n"
        f"station = Town Hall                      component=    {azimuth or 'up'}\nepicentral dist =     89.0\n"
        "inst type=SMA-1      data source = USGS\n*\n*\n*\n"
        + block([integers.get(index, -32768) for index in range(1, 49)], "%10d", 8)
        + block([reals.get(index, 1.7e38) for index in range(1, 51)], "%15.7E", 5)
        + "|\n|1 comment\n"
        + block(data, "%11.4E", 8).replace("E+0", "E+").replace("E-0", "E-")
    )


def cosmos(values=NORTH, azimuth=360, kind="Corrected acceleration", unit="cm/sec2(04)", form=("8F10.5", "%10.5f", 8)):
    integers = {40: 2001, 54: azimuth}
    reals = {1: 34.0, 2: -117.0, 4: 0.36, 10: 34.1, 11: -117.1, 12: 12, 13: 6.1, 17: 45, 22: 0.5, 42: 1.25, 62: 10}
    data = values / G * 1.25 / 0.5e-6 + 9000 if "counts" in unit else values * 100
    return (
        f"{kind:26}(Format v01.20 with 13 text lines)\nRecord of Invented Valley Earthquake of Mon Feb 19, 2001\n"
        "Hypocenter: 34.1000 -117.1000 H= 12km Mw=6.1\nOrigin: 02/19/2001, 15:51:34.0 UTC\n"
        "Statn No: 01-23075  Code:CE-23075  CGS  Town Hall\nCoords: 34.0 -117.0\nRecorder: Etna\n"
        "Rcrd start time:02/19/2001, 07:51:36.250 PST (Q=2)\nSta Chan  1: (Rcrdr Chan  1) Location: Ground\n"
        "Raw record length = 2.030 sec\nProcessed: 02/20/2001\nRecord filtered below  0.20 Hz, and above 40.0 Hz\n"
        "Values used when parameter or data value is unknown/unspecified:   -999, -999.0\n"
        " 100 Integer-header values follow on  10 lines, Format= (10I8)\n"
        + block([integers.get(index, -999) for index in range(1, 101)], "%8d", 10)
        + " 100 Real-header values follow on  17 lines, Format= (6F13.6)\n"
        + block([reals.get(index, -999) for index in range(1, 101)], "%13.6f", 6)
        + '   1 Comment line(s) follow, each starting with a "|":\n| invented\n'
        + f"{len(data):8} acceleration pts, approx    2 secs, units={unit},Format=({form[0]})\n"
        + block(data, *form[1:])
        + "End-of-data for Chan  1 acceleration\n"
    )


def _csmip_titles(number, label, place):
    return (
        "INVENTED VALLEY EARTHQUAKE\nFEB 19, 2001 07:51 PST                  (ORIGIN(BRK): 02/19/01, 15:51:34.0 UTC)\n"
        "12345-S0001-01050.01               TRIGGER TIME: 02/19/01, 07:51:36.2 PST\n"
        "STATION NO. 12345   35.908N, 120.458W     SMA-1  S/N 0001\nTOWN HALL\n"
        f"CHAN {number:2}: {label:12}{place and 'LOCATION: ' + place}\nINVENTED VALLEY EARTHQUAKE\n"
        "HYPOCENTER(BRK): 36.25N,120.28W, H=9KM.     MS=6.3(NEIC), MW=6.1(CIT)\nINSTR PERIOD =  .0407 SEC\n"
    )


def csmip_v1(values=NORTH, number=1, label="360 DEG", times=None):
    units = "IS G." if times is None else "ARE SEC AND G/10."
    header = (
        f"UNCORRECTED ACCELEROGRAM DATA              PROCESSED:  2/20/01\n{_csmip_titles(number, label, '')}"
        f"NO. OF POINTS = {len(values):6}  RECORD LENGTH =  2.020 SEC\nUNITS OF UNCOR ACCEL {units}\nRMS ACCEL\n"
        + block([0] * 100, "%5d", 16)
        + block([0] * 50, "%10.3f", 8)
    )
    if times is None:
        data = f"{len(values):6} Accelerogram points at 100 pts/sec in units of g .      Format: (8f9.6)\n"
        data += block(values / G, "%9.6f", 8)
    else:
        data = block(np.column_stack([times, values / G * 10]).ravel(), "%7.3f", 10)
    return f"{header}{data}/&  ----------  END OF DATA FOR CHANNEL  {number}  ----------\n"


def csmip_v2(values=NORTH, number=1, label="360 DEG", place=""):
    def series(quantity, unit, data):
        return f"{len(data):5} POINTS OF {quantity} DATA EQUALLY SPACED AT  .010 SEC.  (UNITS: {unit})\n" + block(
            data, "%10.5f", 8
        )

    return (
        f"CORRECTED ACCELEROGRAM   12345-S0001-01050.01       CHAN {number:2}: {label}     FROM\n"
        f"UNCORRECTED ACCELEROGRAM DATA              PROCESSED:  2/20/01\n{_csmip_titles(number, label, place)}"
        "\n\n\nACCELEROGRAM BANDPASS FILTERED WITH RAMPS AT  .100- .200 AND 23.00-25.00 CYC/SEC\n"
        f"{len(values):6} POINTS OF INSTRUMENT- AND BASELINE-CORRECTED ACCEL, VELOC AND DISPL DATA\n"
        f"AT EQUALLY-SPACED INTERVALS OF    .010  SEC.\nPEAK ACCELERATION = {np.abs(values).max() * 100:9.3f}\n"
        + "\n" * 7
        + block([0] * 100, "%5d", 16)
        + block([0] * 100, "%10.3f", 8)
        + series("ACCEL", "CM/SEC/SEC", values * 100)
        + series("VELOC", "CM/SEC", np.cumsum(values))
        + series("DISPL", "CM", np.cumsum(np.cumsum(values)) * DT)
        + f"/&  ----------  END OF DATA FOR CHANNEL  {number}  ----------\n"
    )


def geonet(values=NORTH, label="N10E", corrected=True):
    count, integrals = len(values), len(values) * corrected
    integers = [2001, 2, 19, 15, 51, 340, 0, 0, 2001, 2, *[0] * 8, 19, 15, *[0] * 13, count, integrals, integrals]
    sampling = (
        "Instrument corrected data at 0.010 sec intervals\nBand-pass filter transition bands are .10-.20 Hz"
        if corrected
        else "Raw readings in units of 1.00 mm/s/s  at intervals of 0.010 s\nData is unfiltered"
    )
    return (
        f"{'Corrected' if corrected else 'Uncorrected'} accelerogram 20010219_155134_ABCS_20 GNS Science\n"
        "Site ABCS      39 30 00S  176 15 00E     Basalt file:  x\nTown Hall\nInstrument Basalt_1\nResolution: 24-bit\n"
        "Accelerogram 20010219_155134_ABCS_20\n6 km south of Nowhere\n2001 February 19         15:51:34 UT\n"
        "Epicentre  40 00 00S 176 30 00E  Bearing S15W  Dist   59km  Depth    9km Mw 6.10\n"
        f"Number of points {count:5}    Duration   2.02 sec\n{sampling}\nComponent {label}\n"
        f"Acceleration:  peak {np.abs(values).max() * 1000:8.1f} mm/s/s at   1.00 sec\nVelocity\nDisplacement\n"
        + block([*integers, 0, 0, 51, 36250], "%8d", 10)
        + block([0] * 60, "%8.3f", 10)
        + block(values * 1000, "%8.1f", 10)
        + 2 * block(np.cumsum(values)[:integrals] * 10, "%8.2f", 10)
    )


def cwb():
    return (
        "#Earthquake Information\n#Origin Time(GMT+08): 2001/02/19-23:51:34\n#EpicenterLongitude(E): 121.69\n"
        "#EpicenterLatitude(N): 24.14\n#Depth(km): 10.0\n#Magnitude(Ml): 6.1\n\n#Station Information\n"
        "#StationCode: ABC\n#StationName: 花蓮\n#StationLongitude(E): 121.6\n#StationLatitude(N): 23.9\n"
        "#StartTime(GMT+08): 2001/02/19-23:51:36.250\n#RecordLength(sec): 2.03\n#SampleRate(Hz): 100\n"
        "#AmplitudeUnit:  gal. DCoffset(corr)\n#DataSequence: Time U(+); N(+); E(+)\n#Data: 4F10.3\n"
        + table(TIMES, UP * 100, NORTH * 100, EAST * 100, separator="", form="%10.3f")
    ).encode("cp950")


def csmnc(values=NORTH, label="NS", kind="UNCORRECTED ACCELERATION          UNIT: CM/SEC/SEC"):
    return (
        "051ABC010219235101\n0010219235134 2001-02-19 23:51:34 BTM\n虚构 EARTHQUAKE, NOWHERE,CHN\n"
        "EPICENTER  31.000N 103.400E DEPTH 14 KM\nMAGNITUDE  6.1(Ms)\nSTATION: 51ABC 31.200N 103.600E\n"
        f"SITE CONDITION: SOIL\nINSTRUMENT TYPE: ETNA/ES-T\nOBSERVING POINT: GROUND\nCOMP. {label}\n{kind}\n"
        f"NO. OF POINTS:  {len(values)}  EQUALLY SPACED INTERVALS OF:  0.010  SEC\n"
        f"PEAK VALUE:    {np.abs(values).max() * 100:.3f}   AT   1.00 SEC\nPRE-EVENT TIME:  0  SEC\nCSMNC\n\n"
        + block(values * 100, "%13.6E ", 8)
    ).encode("gb18030")


def afad():
    return (
        "STRONG GROUND MOTION RECORDS OF TURKIYE\nPLACE                   : Şırnak\n"
        "EARTHQUAKE DATE         : 2001/02/19 15:51:34 (GMT)\nEPICENTER COORDINATES   : 36.90000N-42.40000E\n"
        "EARTHQUAKE DEPTH (km)   : 19.4\nEARTHQUAKE MAGNITUDE    : 6.1 Mw\nSTATION ID              : 0001\n"
        "STATION COORDINATES     : 37.50000N-42.45000E\nRECORD TIME             : 19/02/2001 15:51:36.250000 (GMT)\n"
        f"NUMBER OF DATA          : {COUNT}\nSAMPLING INTERVAL (sec) : 0.01\n"
        "RAW PGA VALUES (gal)    : (N-S) 1 (E-W) 1 (U-D) 1\nCopyright\n       N-S          E-W          U-D\n"
        + table(NORTH * 100, EAST * 100, UP * 100, form="%12.6f")
    ).encode("cp1254")


def midas(kind="GRAV, ACCEL"):
    data = table(TIMES, NORTH / G, separator=", ", form="%.7f")
    return f"*SGSw\n*TITLE, Invented\n*X-AXIS, Time(sec)\n*UNIT&TYPE, {kind}\n*FLAGS, 0, 0\n*DATA\n{data}*ENDDATA\n"


def station_xml(sensitivity=-4e5, unit="M/S**2", start="2000-01-01T00:00:00Z"):
    channels = "".join(
        f'<Channel code="{code}" locationCode="" startDate="{start}"><Dip>{dip}</Dip><Response><InstrumentSensitivity>'
        f"<Value>{sensitivity}</Value><InputUnits><Name>{'M/S' if code == 'HHZ' else unit}</Name></InputUnits>"
        "</InstrumentSensitivity></Response></Channel>"
        for code, dip in (("HN1", -90), ("HN2", 0), ("HN3", 0), ("HHZ", -90))
    )
    return SourceFile(
        "XX.ABC.xml",
        '<?xml version="1.0"?><FDSNStationXML xmlns="http://www.fdsn.org/xml/station/1"><Network code="XX">'
        '<Station code="ABC"><Latitude>21.39</Latitude><Longitude>103.02</Longitude><Site><Name>Town Hall</Name></Site>'
        f"{channels}</Station></Network></FDSNStationXML>".encode(),
    )


def trace(data, channel="HN2", delay=0.0, **stats):
    import obspy

    start = obspy.UTCDateTime(2001, 2, 19, 15, 51, 36.25) + delay
    codes = {"network": "XX", "station": "ABC", "channel": channel}
    return obspy.Trace(data, codes | {"delta": DT, "starttime": start} | stats)


def counts_of(values):
    return np.round(values * -4e5 + 1234).astype(np.int32)


def through_obspy(kind, *traces, **arguments):
    import obspy

    saved = io.BytesIO()
    obspy.Stream(list(traces)).write(saved, format=kind, **arguments)
    return saved.getvalue()


def sac(channel="HNN", **header):
    return through_obspy("SAC", trace(NORTH.astype(np.float32), channel, sac=header))


def obspy_example(module, name):
    import obspy

    return (Path(obspy.__file__).parent / "io" / module / "tests" / "data" / name).read_bytes()


def bhrc(values, label):
    return (
        f"* VOL1DS FILE:  9999/01\nInst Type = SSA-2\nOrigin Time : 2001/02/19   15:51:34\n\n"
        f"{label[0]}\n\nCOMP {label}\n"
        "Town Hall                 Station   35.000 N 50.000 E   Altitude 1000m   Azimuth L 10   T 100\n"
        "Epicenter 35.100 N 50.100 E   FD 10 Km mb5.6   Ms      Mw6.1   M        ML   (BHRC   )\n"
        f"INSTR PERIOD =  .020 SEC   DAMPING =  .600\nNO. OF POINTS = {COUNT:6}      DURATION = {COUNT * DT:7.3f}\n"
        "UNITS ARE SECONDS AND G/10\n\n"
        + block([0] * 88, "%5d", 14)
        + block([0] * 6 + [1 / DT] + [0] * 31, "%13.6E", 6)
        + block(values / G * 10, "%13.5E", 10)
        + "/&\n"
    )


def usc(values=NORTH, label="S05W", times=None):
    """Volume I where there are `times`, else volume II."""
    titles = [
        "FILE     0 OF UNCORRECTED ACCELEROGRAM DATA OF VOLUME I:", "INVENTED EARTHQUAKE", "FEB 19, 2001 -1551 GMT",
        "IBB102  01.170.0 N", "STATION USC# 0017   34 06 00N, 118 30 00W", "TOWN HALL", f"COMP {label}",
        "INVENTED EARTHQUAKE", "EPICENTER -   34 12 00N, 118 36 00W", "INSTR PERIOD =  .037 SEC",
        f"NO. OF POINTS = {len(values):6}      DURATION =   2.020 SEC", "UNITS ARE SEC AND G/10", "RMS ACCLN.",
    ]  # fmt: skip
    header, integers = "".join(f"{line:72}{len(line)}\n" for line in titles), block([0] * 100, "%5d", 16)
    if times is not None:
        pairs = block(np.column_stack([times, values / G * 10]).ravel(), "%7.3f", 10)
        return header + integers + block([0] * 50, "%10.3f", 8) + "".join(f" {line}\n" for line in pairs.splitlines())
    return (
        f"CORRECTED ACCELEROGRAM  IIBB102  01.170.0 COMP {label}\n{header}"
        "ACCELEROGRAM IS BAND-PASS FILTERED BETWEEN  .100- .200 AND 25.00-27.00 HZ.\n"
        + "\n"
        * 7
        + f"MAGNITUDE =  6.1    EPICENTRAL DISTANCE =  29.76 KM\n\n\n{integers}{block([0] * 100, '%10.3f', 8)}"
        f"{len(values):6} POINTS OF ACC DATA EQUALLY SPACED AT   .010 SEC.  IN UNITS CM/SEC/SEC\n"
        + block(values * 100, "%10.3f", 8)
    )


def asa(ground="ROCA"):
    """As CICESE writes it: dates in words, O for the west, and a polarity after each orientation."""
    rule = "---------+" * 8
    return (
        "ARCHIVO ESTANDAR DE ACELERACION:\nVERSION DEL FORMATO : 2.0\nNOMBRE DE LA ESTACION : EL PUEBLO\n"
        "CLAVE DE LA ESTACION : ABC\nCOORDENADAS DE LA ESTACION : 32.020 Lat. N\n   : 116.301 Long. O\n"
        f"TIPO DE SUELO : {ground}\nINTERVALO DE MUESTREO, C1-C6, (s) : /0.01/0.01/0.01\n"
        "INTERVALO DE MUESTREO, C7-C12, (s) :\nFECHA DEL SISMO (GMT) : 19 de FEBRERO del 2001\n"
        "HORA EPICENTRO (GMT) : 15:51:34.0\nMAGNITUD(ES) : /Mb=5.6/Mw=6.1\n"
        f"NUM. TOTAL DE MUESTRAS, C1-C6 : /{COUNT}/{COUNT}/{COUNT}\nUNIDADES DE LOS DATOS : Gal (cm/s/s)\n"
        f"DATOS DE ACELERACION:\n{rule}\n   CANAL-1   CANAL-2   CANAL-3   CANAL-4\n"
        f"     N00E;     N90E;       V;+\n{rule}\n"
        + table(NORTH * 100, EAST * 100, UP * 100, separator="", form="%10.4f")
    )


def _text_files():
    one, three = ((None, NORTH),), (("H1", NORTH), ("H2", EAST), ("V", UP))
    up_second = (("H1", NORTH), ("V", UP), ("H2", EAST))
    in_turn = ((NORTH, 1, "360 DEG"), (UP, 2, "UP"), (EAST, 3, " 90 DEG"))
    bearings = ((NORTH, "N10E"), (EAST, "S80E"), (UP, "Up"))
    headings = "t (s),NS (m/s2),EW (m/s2),UD (m/s2)\n"
    velocity = cosmos(NORTH, kind="Velocity data", unit="cm/sec(05)")
    seismosignal = "The Invented (Vietnam) earthquake of February 19, 2001.\nRecording station: ABC\nTime[s] Accel[g]\n"
    return {
        "peer": (at2(), "PEER AT2", one),
        "esm": (esm(), "ESM ASCII", one),
        "knet": (knet(), "K-NET", ((None, NORTH[:200] - NORTH[:200].mean()),)),
        "smc": (smc(), "USGS SMC", one, 1e-4),
        "cosmos": (cosmos() + velocity + cosmos(UP, 400) + cosmos(EAST, 90), "COSMOS", up_second),
        "csmip-v1": ("".join(csmip_v1(*each) for each in in_turn), "CSMIP V1", up_second),
        "csmip-pairs": (csmip_v1(times=TIMES), "CSMIP V1", one, 1e-3),
        "csmip-v2": ("".join(csmip_v2(*each) for each in in_turn), "CSMIP V2", up_second),
        "geonet-v2a": ("".join(geonet(*each) for each in bearings), "GeoNet V2A", three, 1e-4),
        "geonet-v1a": ("".join(geonet(*each, False) for each in bearings), "GeoNet V1A", three, 1e-4),
        "cwb": (cwb(), "Taiwan CWB", (("V", UP), ("H1", NORTH), ("H2", EAST))),
        "csmnc": (csmnc(), "China CSMNC", one),
        "afad": (afad(), "AFAD text", three),
        "bhrc": (bhrc(NORTH, "L1") + bhrc(UP, "V2") + bhrc(EAST, "T3"), "BHRC V1", up_second),
        "usc-v1": (usc(times=TIMES), "USC V1", one, 1e-3),
        "usc-v2": (usc(), "USC V2", one),
        "asa": (asa(), "Mexico ASA", three),
        "midas": (midas(), "MIDAS SGS", one),
        "seismosignal": (seismosignal + table(TIMES, NORTH / G, separator="\t"), "SeismoSignal", one),
        "deepsoil": (f"{COUNT} {DT}\n" + table(TIMES + DT, NORTH / G), "DEEPSOIL", one, 1e-5, {"unit": "g"}),
        "csv": (headings + table(TIMES, NORTH, EAST, UP, separator=","), "plain text", three),
        "bare": (block(NORTH, "%12.6f", 5), "plain text", one, 1e-5, {"unit": "m/s2", "dt": DT}),
    }  # fmt: skip


_TEXT_FILES = _text_files()
TEXT_KINDS = tuple(_TEXT_FILES)
KINDS = (*TEXT_KINDS, "xlsx", "miniseed", "sac", "evt")


@cache
def made(kind):
    """The file of one of KINDS. Its name tells nothing. The EVT file is ObsPy's own, and its samples are not given."""
    one = ((None, NORTH),)
    if kind == "xlsx":
        rows = zip(TIMES, NORTH, strict=True)
        return Made("record", write_sheet(["Thời gian (s)", "Gia tốc (m/s2)"], rows, "xlsx"), "xlsx", one)
    if kind == "miniseed":
        content = through_obspy("MSEED", trace(counts_of(NORTH)), reclen=256)
        return Made("record", content, "miniSEED", one, options={"companions": (station_xml(),)})
    if kind == "sac":
        return Made("record", sac(), "SAC", one, options={"unit": "m/s2"})
    if kind == "evt":
        return Made("record", obspy_example("kinemetrics", "BI008_MEMA-04823.evt"), "Kinemetrics EVT", ())
    content, *rest = _TEXT_FILES[kind]
    return Made("record", content if isinstance(content, bytes) else content.encode(), *rest)


def assert_holds(reading, components, precision=1e-5, dt=DT):
    assert [channel.role for channel in reading.channels] == [role for role, _ in components]
    for channel, (_, values) in zip(reading.channels, components, strict=True):
        assert channel.motion.dt == dt
        np.testing.assert_allclose(channel.motion.acceleration, values, rtol=0, atol=precision)
