"""The variables of a record that files commonly state, and the headers that mean them."""

from dataclasses import replace

from qc.variables.variable import Variable

_VARIABLES = (
    Variable("hs", "Hs", "m", "waves", "sea_surface_wave_significant_height"),
    Variable("h13", "H1/3", "m", "waves"),
    Variable("h10", "H1/10", "m", "waves", "sea_surface_wave_mean_height_of_highest_tenth"),
    Variable("hmax", "Hmax", "m", "waves", "sea_surface_wave_maximum_height"),
    Variable("hmean", "Mean wave height", "m", "waves", "sea_surface_wave_mean_height"),
    Variable("hs_swell", "Swell height", "m", "waves", "sea_surface_swell_wave_significant_height"),
    Variable("hs_sea", "Wind-sea height", "m", "waves", "sea_surface_wind_wave_significant_height"),
    Variable(
        "tp", "Tp", "s", "waves", "sea_surface_wave_period_at_variance_spectral_density_maximum"
    ),
    Variable(
        "tz",
        "Tz",
        "s",
        "waves",
        "sea_surface_wave_mean_period_from_variance_spectral_density_second_frequency_moment",
    ),
    Variable(
        "tm01",
        "Tm01",
        "s",
        "waves",
        "sea_surface_wave_mean_period_from_variance_spectral_density_first_frequency_moment",
    ),
    Variable(
        "te",
        "Te",
        "s",
        "waves",
        "sea_surface_wave_mean_period_from_variance_spectral_density_inverse_frequency_moment",
    ),
    Variable("t13", "T1/3", "s", "waves", "sea_surface_wave_significant_period"),
    Variable("t10", "T1/10", "s", "waves", "sea_surface_wave_mean_period_of_highest_tenth"),
    Variable("thmax", "Period of Hmax", "s", "waves", "sea_surface_wave_period_of_highest_wave"),
    Variable("tmean", "Mean crossing period", "s", "waves", "sea_surface_wave_mean_period"),
    Variable("wave_count", "Number of waves", "", "waves", decimals=0),
    Variable(
        "dir_peak",
        "Peak direction, from",
        "°",
        "waves",
        "sea_surface_wave_from_direction_at_variance_spectral_density_maximum",
        circular=True,
        decimals=0,
    ),
    Variable(
        "dir_mean",
        "Mean direction, from",
        "°",
        "waves",
        "sea_surface_wave_from_direction",
        circular=True,
        decimals=0,
    ),
    Variable(
        "spread_peak",
        "Spread at the peak",
        "°",
        "waves",
        "sea_surface_wave_directional_spread_at_variance_spectral_density_maximum",
        decimals=1,
    ),
    Variable(
        "spread_mean",
        "Mean spread",
        "°",
        "waves",
        "sea_surface_wave_directional_spread",
        decimals=1,
    ),
    Variable("power", "Wave power", "kW/m", "waves"),
    Variable("current_speed", "Current speed", "m/s", "currents", "sea_water_speed"),
    Variable(
        "current_dir",
        "Current direction, to",
        "°",
        "currents",
        "sea_water_velocity_to_direction",
        circular=True,
        decimals=0,
    ),
    Variable("wind_speed", "Wind speed", "m/s", "wind", "wind_speed", decimals=1),
    Variable("wind_gust", "Wind gust", "m/s", "wind", "wind_speed_of_gust", decimals=1),
    Variable(
        "wind_dir",
        "Wind direction, from",
        "°",
        "wind",
        "wind_from_direction",
        circular=True,
        decimals=0,
    ),
    Variable("air_pressure", "Air pressure", "hPa", "weather", "air_pressure", decimals=1),
    Variable("air_temp", "Air temperature", "°C", "weather", "air_temperature", decimals=1),
    Variable("water_temp", "Water temperature", "°C", "water", "sea_water_temperature", decimals=1),
    Variable("salinity", "Salinity", "PSU", "water", "sea_water_practical_salinity", decimals=1),
    Variable(
        "oxygen_saturation",
        "Oxygen saturation",
        "%",
        "water",
        "fractional_saturation_of_oxygen_in_sea_water",
        decimals=1,
    ),
    Variable(
        "oxygen", "Dissolved oxygen", "mg/l", "water", "mass_concentration_of_oxygen_in_sea_water"
    ),
    Variable("solar_charge", "Solar charge", "A", "instrument"),
)

# Case, accents, punctuation and the order of words do not matter, and a variable's name, label and
# CF name need no entry. Where a table has two headers of one variable, the earlier is read.
_HEADERS = {
    "hs": (
        "Hm0, Hmo, VHM0, spectral significant wave height, Hs, significant wave height, "
        "significant height, SWH, WVHT, VCAR, VGHS, VTDH, VWH, Hsig, Hsign, waveHs, wave Hm0, "
        "sig wave, WSSH, significant height of combined wind waves and swell, "
        "significant height of wind and swell waves, "
        "sea surface wave significant height from variance spectral density, wave height, WHT, "
        "WH sig, "
        "ارتفاع موج شاخص, ارتفاع شاخص موج, ارتفاع مشخصه موج, ارتفاع موج مشخصه, ارتفاع شاخص, "
        "ارتفاع مشخصه, ارتفاع موج, ارتفاع الموج, belirgin dalga yüksekliği, dalga yüksekliği, "
        "有義波高, 有義波波高, 有效波高, 示性波高, 波高, 浪高, 유의파고, hauteur significative, "
        "hauteur significative des vagues, altura significante, altura significativa, "
        "altura significante del oleaje, altura de ola, altura significativa de onda, "
        "altezza significativa, signifikante Wellenhöhe, Wellenhöhe, significante golfhoogte, "
        "golfhoogte, signifikant bølgehøyde, signifikant våghöjd, высота волн, "
        "hauteur significative de la houle"
    ),
    "h13": (
        "H1/3, H1/3D, H3, Hthird, VAVH, WHTH, highest third wave height, "
        "sea surface wave mean height of highest third, 1/3波高, 三分之一波高"
    ),
    "h10": ("H1/10, H1/10D, Htenth, VH110, 1/10波高, 1/10波波高, 十分之一波高"),
    "hmax": (
        "HmaxD, Hmx, maximum wave height, maximum height, highest wave, VZMX, VCMX, WMXH, "
        "waveHmax, WH max, maximum individual wave height, "
        "ارتفاع بیشینه موج, بیشینه ارتفاع موج, حداکثر ارتفاع موج, ارتفاع حداکثر موج, "
        "ارتفاع بیشینه, maksimum dalga yüksekliği, en büyük dalga yüksekliği, 最高波高, "
        "最高波波高, 最大波高, 최대파고, hauteur maximale, altura máxima, "
        "altura máxima del oleaje, "
        "altezza massima, maximale Wellenhöhe, maximale golfhoogte"
    ),
    "hmean": (
        "Havg, Hav, Have, mean wave height, mean height, WH ave, VHZA, 平均波高, 平均波波高, "
        "평균파고"
    ),
    "hs_swell": (
        "swell Hs, swell Hm0, swell height, swell wave height, swell significant wave height, "
        "significant height of total swell, SHTS, Hm0a"
    ),
    "hs_sea": (
        "sea Hs, sea Hm0, wind sea Hs, wind sea height, wind wave height, "
        "significant height of wind waves, WWH, SHWW, Hm0b, "
        "mar de viento altura significante espectral"
    ),
    "tp": (
        "Tpeak, peak period, peak wave period, spectral peak period, dominant period, "
        "dominant wave period, DPD, VTPK, VTP, PP1D, WPPE, waveTp, "
        "sea surface wave peak period, T au pic, "
        "پریود پیک, پریود پیک موج, پریود اوج, دوره تناوب اوج, دوره تناوب پیک, pik periyot, "
        "pik periyodu, pik dalga periyodu, tepe periyodu, "
        "ピーク周期, 谱峰周期, 峰值周期, 尖峰週期, période de pic, période pic, periodo de pico, "
        "periodo pico, periodo di picco, Peakperiode, piekperiode"
    ),
    "tz": (
        "Tm02, T02, Tm2, VTM02, mean period Tm02, mean wave period Tm02, Tzero, VTZA, "
        "zero crossing period, "
        "zero upcrossing period, zero crossing wave period, mean zero crossing period, "
        "mean zero upcrossing period, average zero crossing period, "
        "sea surface wave zero upcrossing period, APD, waveTz, "
        "پریود قطع صفر, پریود گذر از صفر, sıfır geçiş periyodu, ゼロクロス周期, 跨零周期, "
        "WPMH"
    ),
    "tm01": ("T01, Tm1, mean wave period Tm01, WPFM"),
    "te": ("Tm-10, VTM10, energy period, wave energy period"),
    "t13": (
        "T1/3, TH1/3, TH1/3D, Tsig, Ts, significant period, significant wave period, VAVT, "
        "有義波周期, 有義周期, 有效波周期, 有效周期, belirgin dalga periyodu"
    ),
    "t10": ("T1/10, TH1/10, TH1/10D, VT110, 1/10波周期"),
    "thmax": ("THmaxD, Tmax, VTZM, period of highest wave, 最高波周期, 最大波周期"),
    "tmean": (
        "Tavg, TavgD, Tav, Tave, Tm, waveTa, mean period, mean wave period, MWP, "
        "پریود متوسط, پریود میانگین, پریود متوسط موج, ortalama periyot, ortalama dalga periyodu, "
        "平均周期, 平均週期, 平均波周期, période moyenne, periodo medio, mittlere Periode"
    ),
    "wave_count": (
        "number of waves, ZCN, zero crossings, number of zero crossings, Nwaves, 波数, 波浪个数"
    ),
    "dir_peak": (
        "peak direction, peak wave direction, Dp, Dirp, Dir Tp, Dir Tp TRUE, Pdir, Dpeak, "
        "ThetaP, Thtp, VPED, WPDI, waveDp, dominant direction, dominant wave direction, "
        "direction at peak, "
        "جهت پیک, جهت پیک موج, جهت غالب موج, pik yönü, pik dalga yönü, ピーク波向, 主波向, "
        "谱峰波向, direction au pic, direction de pic, dirección de pico, direzione di picco"
    ),
    "dir_mean": (
        "mean direction, mean wave direction, Mdir, Dm, Dirm, Dmean, ThetaM, VMDR, MWD, "
        "mean theta, SSWMD, "
        "wave direction, "
        "جهت موج, جهت متوسط موج, جهت میانگین موج, dalga yönü, ortalama dalga yönü, 平均波向, "
        "波向, 浪向, 파향, direction moyenne, dirección media, dirección media de procedencia, "
        "dirección del oleaje, direzione media, Wellenrichtung, golfrichting"
    ),
    "spread_peak": (
        "peak spread, peak directional spread, peak wave spread, Spr Tp, Sprp, SigmaP, VPSP, "
        "WPDS, Dp spread, spread, wave spread, Spr"
    ),
    "spread_mean": (
        "mean spread, mean directional spread, mean wave spread, directional spread, Dspr, "
        "Dm spread, SigmaM, sigma theta, WMDS"
    ),
    "power": ("wave power, wave energy flux, energy flux"),
    "current_speed": (
        "current velocity, Cspd, HCSP, mean current speed, ocean current velocity, 유속, "
        "سرعت جریان, akıntı hızı, 流速, vitesse du courant, velocidad de la corriente"
    ),
    "current_dir": (
        "current direction, mean current direction, ocean current direction, 유향, "
        "Cdir, HCDT, direction of sea water velocity, sea water direction, "
        "جهت جریان, akıntı yönü, 流向, direction du courant, dirección de la corriente"
    ),
    "wind_speed": (
        "WSPD, WS, mean wind speed, wind velocity, Wsp, "
        "سرعت باد, rüzgar hızı, 風速, 风速, 平均風速, 平均风速, 풍속, vitesse du vent, "
        "velocidad del viento, velocidade do vento, velocità del vento, Windgeschwindigkeit, "
        "windsnelheid, скорость ветра"
    ),
    "wind_gust": (
        "gust, gusts, gust speed, wind gust speed, GST, GSPD, GUST풍속, "
        "تندباد, 最大瞬間風速, 阵风, 陣風, rafale, racha, Böen"
    ),
    "wind_dir": (
        "wind direction, WDIR, WD, mean wind direction, "
        "جهت باد, rüzgar yönü, 風向, 风向, 풍향, direction du vent, dirección del viento, "
        "direção do vento, direzione del vento, Windrichtung, windrichting, направление ветра"
    ),
    "air_pressure": (
        "atmospheric pressure, barometric pressure, sea level pressure, mean sea level pressure, "
        "air pressure at sea level, air pressure at mean sea level, surface air pressure, "
        "atm pressure, barometer, baro, BAR, ATMS, SLP, MSLP, pressure, PRES, "
        "فشار هوا, hava basıncı, 気圧, 气压, 氣壓, 기압, 현지기압, pression atmosphérique, "
        "presión atmosférica, Luftdruck"
    ),
    "air_temp": (
        "ATMP, DRYT, Tair, "
        "دمای هوا, hava sıcaklığı, 気温, 气温, 氣溫, 기온, température de l'air, "
        "temperatura del aire, Lufttemperatur"
    ),
    "water_temp": (
        "SST, sea temperature, sea surface temperature, surface water temperature, "
        "water surface temperature, WTMP, SSTP, Tsea, Twater, "
        "دمای آب, دمای سطح دریا, su sıcaklığı, deniz suyu sıcaklığı, 水温, 水溫, 海温, 海溫, "
        "海面水温, 表层水温, 海表温度, Havstemperatur, 수온, température de l'eau, "
        "température de la mer, temperatura del agua, "
        "Wassertemperatur"
    ),
    "salinity": (
        "PSAL, sal, sea water salinity, sea surface salinity, "
        "شوری, tuzluluk, 塩分, 盐度, 鹽度, salinité, salinidad"
    ),
    "oxygen_saturation": (
        "DO saturation, O2 saturation, dissolved oxygen saturation, OSAT, 溶解氧饱和度"
    ),
    "oxygen": ("DO, O2, اکسیژن محلول, çözünmüş oksijen, 溶存酸素, 溶解氧"),
}

RECORD_VARIABLES = tuple(
    replace(each, aliases=tuple(_HEADERS[each.name].split(", "))) if each.name in _HEADERS else each
    for each in _VARIABLES
)
