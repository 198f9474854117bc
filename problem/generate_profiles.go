package problem

// A PricePattern is a kind of price that [Generate] draws. Minute 0 is midnight.
type PricePattern string

// The patterns, in euros.
const (
	// TariffPrices are a night, a day and a peak rate that recur daily.
	TariffPrices PricePattern = "tariff"
	// DayAheadPrices change every quarter of an hour, with peaks in the morning and
	// the evening, a dip at noon, and a level for each day.
	DayAheadPrices PricePattern = "day-ahead"
	// NegativePrices are day-ahead prices that fall below 0 at noon of every other day.
	NegativePrices PricePattern = "negative"
)

// The shape of a day, by hour: EUR/MWh before the sun's effect, and the sun's strength in percent.
var (
	demand = [24]int{85, 78, 74, 72, 75, 85, 110, 135, 140, 125, 112, 105, 100, 100, 104, 112, 128, 150, 170, 165, 140,
		118, 102, 92}
	sun = [24]int{7: 10, 30, 55, 80, 95, 100, 100, 90, 70, 45, 20}
)

// between interpolates a day's shape at a quarter of an hour, in hundredths.
func between(shape *[24]int, quarter int) int {
	hour, past := quarter/4, quarter%4
	return 25 * (shape[hour%24]*(4-past) + shape[(hour+1)%24]*past)
}

// drawPrices counts in whole cents per MWh, so that every platform draws the same.
func (r Recipe) drawPrices(horizon float64) *Profile {
	const centsPerMWh, quartersInDay = 100_000, 96
	draw, p := r.stream(Prices), &Profile{Unit: "EUR"}
	switch r.Prices {
	case "":
		return nil
	case TariffPrices:
		night, day, peak := draw(10, 16)/100, draw(22, 28)/100, draw(34, 44)/100
		p.Repeat = minutesInDay
		p.From = []float64{0, 6 * 60, 17 * 60, 20 * 60, 22 * 60}
		p.Value = []float64{night, day, peak, day, night}
		return p
	}
	var level, dip int
	for quarter := 0; float64(15*quarter) < horizon; quarter++ {
		if quarter%quartersInDay == 0 {
			level = int(draw(80, 120))
			dip = int(draw(10, 60))
			if r.Prices == NegativePrices && quarter/quartersInDay%2 == 0 {
				dip += 130
			}
		}
		cents := (level*between(&demand, quarter)-dip*between(&sun, quarter))/100 + int(draw(-600, 600))
		p.From = append(p.From, float64(15*quarter))
		p.Value = append(p.Value, float64(cents)/centsPerMWh)
	}
	return p
}

func (r Recipe) drawCarbon(horizon float64) *Profile {
	draw, p := r.stream(CarbonIntensities), &Profile{}
	var level int
	for hour := 0; float64(60*hour) < horizon; hour++ {
		if hour%24 == 0 {
			level = int(draw(300, 480))
		}
		grams := level - 2*sun[hour%24] + int(draw(-20, 20))
		p.From = append(p.From, float64(60*hour))
		p.Value = append(p.Value, float64(grams)/1000)
	}
	return p
}
