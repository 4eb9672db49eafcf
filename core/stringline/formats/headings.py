"""The words and marks that timetables use, in the languages that we have met."""

import re
from enum import StrEnum
from functools import lru_cache

from stringline.formats.names import folded


class Heading(StrEnum):
    """What a row or a column holds. Values are the columns of the CSV pair where it has them."""

    TRAIN = "train"
    STATION = "station"
    ARRIVAL = "arrival"
    DEPARTURE = "departure"
    TIME = "time"
    CATEGORY = "category"
    TRACK = "track"
    PLATFORM = "platform"
    KM = "km"
    MILES = "miles"
    METRES = "metres"
    DISTANCE = "distance"
    #: Something that a timetable says beside its times.
    REMARK = "remark"


_WORDS = {
    Heading.TRAIN: "train trains trip service run headcode zug zugnummer zugnr tog tåg trein treno "
    "tren pociąg vlak поезд 列車 列車番号 列番 车次 車次 列车 열차번호 no nr nos number",
    Heading.STATION: "station stations stop stops location place name halt bahnhof haltestelle "
    "betriebsstelle gare stazione estación estacion estação stasjon stacja stanice станция "
    "駅 駅名 停車駅 车站 車站 站名 车站名 역 역명",
    Heading.ARRIVAL: "arrival arrivals arrive arrives arr a an ank ankunft ankunftszeit ankomst "
    "aankomst arrivée arrivee arrivo llegada chegada przyjazd příjezd прибытие "
    "着 到着 着時刻 到着時刻 到 到达 到达时间 到站时间 到点 도착",
    Heading.DEPARTURE: "departure departures depart departs dep d ab abf abfahrt abfahrtszeit avg "
    "avgang avgång vertrek départ dép partenza salida partida odjazd odjezd отправление "
    "発 出発 発時刻 発車時刻 出発時刻 发 开 出发 出发时间 发车时间 开车时间 发点 출발",
    Heading.TIME: "time zeit uhrzeit heure tid hora 時刻 时间",
    Heading.CATEGORY: "category type class kind traintype servicetype gattung zuggattung "
    "catégorie 種別 列車種別 类型",
    Heading.TRACK: "track gleis voie spor spår binario 番線 股道",
    Heading.PLATFORM: "platform platforms plat pl bahnsteig quai のりば 站台",
    Heading.KM: "km kms kilometre kilometer kilometres kilometers kilometrage mileage chainage "
    "position pk 里程 公里 キロ キロ程 営業キロ",
    Heading.MILES: "mile miles mi milepost",
    Heading.METRES: "metres meters",
    Heading.DISTANCE: "distance dist length entfernung avstand distancia distanza "
    "距離 距离 駅間距離",
    Heading.REMARK: "note notes remark remarks comment comments days operator from to origin "
    "destination wait dwell duration runningtime runtime journeytime traveltime fahrzeit "
    "total sum zone 始発駅 始発 行先駅 行先 終着 備考 备注",
}
_HEADINGS = {word: heading for heading, words in _WORDS.items() for word in words.split()}
_FILLERS = {"id", "no", "nos", "nr", "num", "number", "name", "time", "code", "planned", "in"}
_UNITS = {"km": Heading.KM, "m": Heading.METRES, "mi": Heading.MILES, "miles": Heading.MILES}
_EVENT_AFTER_NAME = re.compile(
    r"(.+?)(?:[ ,_(（]+(arr|dep|arrival|departure|arrive|depart|an|ab|着|発|到|发)|(?<=..)(着|発))"
    r"[.)）]*",
    re.IGNORECASE,
)

PASS, ESTIMATED, ELSEWHERE = "|", "~", "‖"
#: The train runs through.
PASS_MARKS = {PASS, ESTIMATED, *"¦│｜↓↑→⇓レﾚiIlv", "pass", "Pass", "PASS", "通過", "通过"}
#: The train takes another line.
ELSEWHERE_MARKS = {ELSEWHERE, "||", "∥", "<", ">", "≀"}
_FILLING = re.compile(r"[-–—―ー−.…·・:_=*/ ]*|n/?a|null|none|nan", re.IGNORECASE)


@lru_cache(maxsize=4096)
def heading_of(cell: str) -> Heading | None:
    """What `Train No.`, `arrival_time` or `Distance (km)` stands for."""
    words = re.findall(r"[^\W_]+", folded(cell)) if len(cell) < 40 else []
    if len(words) > 1 and words[-1] in _UNITS and heading_of(words[0]) in DISTANCES:
        return _UNITS[words[-1]]
    if joined := _HEADINGS.get("".join(words)):
        return joined
    kept = [word for word in words if word not in _FILLERS]
    return _HEADINGS.get(kept[0]) if len(kept) == 1 else None


DISTANCES = (Heading.KM, Heading.MILES, Heading.METRES, Heading.DISTANCE)
EVENTS = (Heading.ARRIVAL, Heading.DEPARTURE)


def is_blank(cell: str) -> bool:
    """Empty, or filled with dashes or dots."""
    return not cell or _FILLING.fullmatch(cell) is not None


def is_mark(cell: str) -> bool:
    return cell in PASS_MARKS or cell in ELSEWHERE_MARKS or is_blank(cell)


def without_event(label: str) -> tuple[str, Heading | None]:
    """`Ash (arr.)` as the station and the event."""
    match = _EVENT_AFTER_NAME.fullmatch(label) if len(label) < 200 else None
    return (match[1], heading_of(match[2] or match[3])) if match else (label, None)
