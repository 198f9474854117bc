\ Which of eight projects to fund within a budget: profit, saved carbon and risk.
Maximize multi-objectives
 profit: Priority=3 Weight=1 AbsTol=0 RelTol=0
   9 roof + 7 kiln + 4 vans + lamps + 6 pump + 12 press + 5 oven + 3 meters
 carbon_saved: Priority=2 Weight=1 AbsTol=0 RelTol=0
   2 roof + 9 kiln + 7 vans + 3 lamps + 5 pump + press + 4 oven + 6 meters
 risk: Priority=1 Weight=-1 AbsTol=0 RelTol=0
   3 roof + 4 kiln + vans + lamps + 2 pump + 7 press + 2 oven + 5 meters
Subject To
 budget: 4 roof + 5 kiln + 3 vans + 2 lamps + 4 pump + 6 press + 3 oven + meters <= 14
Binary
 roof kiln vans lamps pump press oven meters
End
